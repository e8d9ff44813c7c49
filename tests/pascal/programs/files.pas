program files(input, output);
type entry = record id: integer; score: real; name: packed array[1..3] of char; seen: boolean end;
var numbers: file of integer; entries: file of entry; notes: text;
  e: entry; i, n, lines: integer; x: real; c, d: char;

procedure copy(var source, target: text);
var c: char;
begin
  while not eof(source) do begin
    while not eoln(source) do begin read(source, c); write(target, c) end;
    readln(source); writeln(target, '$')
  end
end;

begin
  readln(n);
  rewrite(numbers);
  for i := 1 to n do begin read(numbers^); put(numbers) end;
  write(numbers, 100, 200);
  readln; read(x, c, d); writeln(x:8:2, c, d, input^);
  readln;
  reset(numbers);
  while not eof(numbers) do begin write(numbers^:4); get(numbers) end;
  writeln;

  rewrite(entries);
  for i := 1 to 2 do begin
    with entries^ do begin id := i; score := i / 4; name := 'abc'; seen := odd(i) end;
    put(entries)
  end;
  reset(entries); read(entries, e);
  writeln(e.id:2, e.score:5:2, e.name, e.seen, entries^.id:2, entries^.seen, eof(entries));

  rewrite(notes); copy(input, notes); writeln(notes, 12:4, -3.5:6:1);
  reset(notes); copy(notes, output);
  reset(notes); lines := 0;
  while not eof(notes) do begin readln(notes); lines := lines + 1 end;
  writeln(lines:1, eof)
end.
