program routines(output);
type vector = array[1..3] of integer;
  pair = record left, right: integer end;
var total, k: integer; v: vector; p: pair;

procedure add(var sum: integer);
begin sum := sum + 1; write(total:3) end;

procedure twice(var a, b: integer);
begin a := a + 1; b := b * 10; write(a:4, b:4) end;

procedure swap(var a, b: integer);
var t: integer;
begin t := a; a := b; b := t end;

procedure flip(var q: pair);
begin swap(q.left, q.right) end;

procedure bump(var n: integer; by: integer);
begin n := n + by end;

procedure fill(var w: vector; first: integer);
var i: integer;
begin for i := 1 to 3 do begin w[i] := 0; bump(w[i], first + w[1]) end end;

procedure locals;
var x, y, z: integer; q: pair; w: vector;
begin
  x := 1; y := 2; twice(x, x); twice(x, y);
  q.left := 5; q.right := 6; flip(q); write(q.left:3, q.right:3);
  z := 1; bump(z, z); fill(w, z); bump(w[z], w[1]);
  writeln(w[1]:3, w[2]:3, w[3]:3)
end;

function sum(w: vector): integer;
begin w[1] := w[1] + w[2] + w[3]; sum := w[1] end;

function even(n: integer): boolean; forward;
function uneven(n: integer): boolean;
begin if n = 0 then uneven := false else uneven := even(n - 1) end;
function even;
begin if n = 0 then even := true else even := uneven(n - 1) end;

function next: integer;
begin k := k + 1; next := k end;

function digits(n: integer; var count: integer): integer;
var total: integer;
  procedure take(m: integer);
    procedure note;
    begin total := total + m mod 10; count := count + 1; digits := total end;
  begin note; if m >= 10 then take(m div 10) end;
begin total := 0; take(n) end;

{ Knuth's "man or boy" }
function a(k: integer; function x1: integer; function x2: integer; function x3: integer;
  function x4: integer; function x5: integer): integer;
  function b: integer;
  begin k := k - 1; b := a(k, b, x1, x2, x3, x4) end;
begin if k <= 0 then a := x4 + x5 else a := b end;
function one: integer; begin one := 1 end;
function minus: integer; begin minus := -1 end;
function zero: integer; begin zero := 0 end;

procedure each(var w: vector; procedure visit(var n: integer; by: integer));
var i: integer;
begin for i := 1 to 3 do visit(w[i], w[1]) end;

procedure raise(var n: integer; by: integer);
begin n := n + by + total end;

function half(x: real): real; begin half := x / 2 end;
function iterate(function f(x: real): real; x: real): real;
begin iterate := f(f(x)) end;

begin
  total := 0; add(total); add(total); twice(total, total); writeln;
  locals;
  v[1] := 1; v[2] := 2; v[3] := 3; k := 1;
  swap(k, v[k]); swap(v[3], v[k]); writeln(sum(v):3, v[1]:3, v[3]:3);
  p.left := 1; p.right := 2; flip(p); writeln(p.left:3, p.right:3);
  writeln(even(10), uneven(10));
  k := 0; v[next] := 7; writeln(v[next]:3, v[1]:3);
  k := 0; while v[next] <> 1 do write('.');
  k := 0; write(digits(98765, k):3); writeln(k:3);
  writeln(a(10, one, minus, minus, one, zero):1);
  each(v, raise); writeln(v[1]:4, v[2]:4, v[3]:4);
  writeln(iterate(half, 10):5:2)
end.
