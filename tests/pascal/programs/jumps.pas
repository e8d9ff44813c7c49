program jumps(output);
label 1, 2, 3, 99;
var round, i: integer;

procedure tangled(n: integer);
label 40, 10, 20, 30;
begin
  if odd(n) then goto 20;
  10: write('a'); n := n - 1;
  if n = 3 then goto 30;
  20: write('b');
  if n > 5 then goto 10;
  n := n - 2;
  30: write('c');
  if n > 2 then goto 20;
  if n < 2 then goto 40;
  write('d');
  40: writeln
end;

function search(wanted: integer): integer;
label 1, 2;
var i, j: integer;
begin
  for i := 1 to 9 do begin
    for j := 1 to 9 do begin
      if i * j = wanted then goto 1;
      if j > i then goto 2
    end;
    2:
  end;
  i := 0; j := 0;
  1: search := 10 * i + j
end;

{ The jump goes to the activation that passed the procedure, not to the latest one. }
procedure descend(depth: integer; procedure escape);
label 7;
var mine: integer;
  procedure leave;
  begin write(' leave', mine:2); goto 7 end;
begin
  mine := depth;
  if depth = 4 then escape
  else if depth = 2 then descend(depth + 1, leave)
  else descend(depth + 1, escape);
  write(' after', depth:2);
  7: write(' end', mine:2)
end;

procedure nothing; begin end;

procedure again;
  procedure inner;
  begin if round < 3 then goto 1 else goto 3 end;
begin inner; writeln('not reached') end;

procedure stop; begin goto 99 end;

begin
  for i := 1 to 9 do tangled(i);
  writeln(search(12):3, search(97):3);
  descend(1, nothing); writeln;
  round := 0;
  1: round := round + 1; write(round:2);
  2: again;
  3: writeln(' out');
  round := round + 1;
  if round < 5 then goto 2;
  repeat stop until false;
  99: writeln('done')
end.
