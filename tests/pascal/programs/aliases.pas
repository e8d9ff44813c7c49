{ Places where Rust's borrow checker would object to the plain translation. }
program aliases(output);
type row = array[1..3] of integer;
  link = ^cell;
  cell = record value: integer; items: row; next: link end;
  name = packed array[1..2] of char;
var place, f: integer; r: row; head: link; logs: array[1..2] of text; title: name;
  big: array[1..2, 1..1000000] of integer; c: char; chosen: set of 1..9;

function same(n: integer): integer;
begin same := n end;

function pick(var n: integer): integer;
begin n := n + 1; pick := n end;

procedure mix(var w: row; var f: integer);
begin
  w[w[1] mod 3 + 1] := w[f] + f; f := f + w[w[1] mod 3 + 1]; w[same(1)] := w[same(2)] + r[1]
end;

procedure note(var log: text; var s: name; var n: integer);
begin write(log, s, n:2, same(n):2, s[n], title:n); writeln(log, s:3) end;

procedure outer(var w: row; var total: integer; depth: integer);
var mine: row; k: integer;
  procedure inner(var n: integer);
  var i: integer;
  begin
    for i := 1 to 3 do begin mine[i] := w[i] + n; w[i] := w[w[1] mod 3 + 1] + mine[i] end;
    mine[mine[1] mod 3 + 1] := total;
    k := 2; total := total + mine[k];
    if depth > 0 then outer(mine, w[depth], depth - 1)
  end;
begin inner(depth); inner(total) end;

procedure own(var a: row; var b: integer; c: integer);
begin a[a[1]] := b + c; b := a[b] end;

procedure lending;
var x, y: row; log: text; c: char;
begin
  x[1] := 1; x[2] := 2; x[3] := 3; y := x;
  own(x, y[x[2]], x[3] + y[1]); writeln(x[1]:3, y[2]:3);
  rewrite(log); log^ := 'q'; put(log); writeln(log, x[1]:2); reset(log);
  x[ord(log^) - ord('p')] := 9; read(log, c, x[x[2]]); writeln(c, x[1]:2, x[2]:2)
end;

begin
  r[1] := 2; r[2] := 3; r[3] := 1; f := 3; place := 1;
  mix(r, f); r[1] := 1; r[2] := 2; r[3] := 2; mix(r, r[3]); writeln(r[1]:3, r[2]:3, r[3]:3, f:3);
  r[1] := 1; outer(r, place, 2); writeln(r[1], r[2], r[3], place);
  lending;
  new(head); new(head^.next); head^.next^.next := head; head^.value := 0;
  head^.items[1] := 1; head^.items[2] := 2; head^.items[3] := 3;
  head^.next^.next^.items[pick(head^.value)] := 2;
  mix(head^.items, head^.next^.next^.value); writeln(head^.items[1]:6, head^.value:3);
  dispose(head^.next);
  title := 'ab'; f := 0; rewrite(logs[1]); rewrite(logs[2]);
  write(logs[pick(f)], 'x', 'y'); f := 2; note(logs[1], title, f); note(output, title, f);
  reset(logs[1]);
  while not eoln(logs[same(1)]) do begin read(logs[1], c); write(c) end;
  writeln;
  big[2, 1000000] := 5; big[1] := big[2]; writeln(big[1, same(1000000)]:2);
  f := 0;
  if (f > 0) and (same(pick(f)) > 0) then write('no') else if same(same(f)) = 0 then write('yes');
  repeat write(f:2) until same(pick(f)) > 2;
  for place := same(same(3)) downto same(same(2)) do write(place:2);
  chosen := [same(1), same(same(4))];
  case same(same(3)) of 3: writeln(same(same(4)) in chosen) end
end.
