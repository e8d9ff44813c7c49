@x
@ @<Globals@>=@!m:small;
@y
@ @<Globals@>=@!m:integer;
@z
