program fields(output);
var i: integer; x: real; n: 0..9;
function noisy(k: integer): integer;
begin write('<', k:1, '>'); noisy := k end;
begin
  i := -42; n := 7;
  writeln(i, '|', i:1, '|', i:6, '|', n, '|', 0:1, '|', -maxint - 1:1, '|', i:n);
  writeln(true, '|', false, '|', true:2, '|', false:7, '|');
  writeln('c', '|', 'c':3, '|', 'text', '|', 'text':2, '|', 'text':6, '|');
  x := 1.5;
  writeln(x, '|', -x, '|', x:10, '|', x:1, '|', x:30);
  x := 0; writeln(x, x:6:2);
  x := 12345.678; writeln(x:12, '|', x:1:1, '|', x:12:4, '|', -x:1:2);
  x := 0.000123; writeln(x:14, '|', x:1:3, '|', x:1:6);
  x := 0.125; write(x:1:2, ' ');
  x := 2.675; write(x:1:2, ' ');
  x := 9.996; write(x:1:2, ' ', x:9, ' ');
  x := 1e20; writeln(x:1:1, ' ', x:12);
  writeln('a', noisy(1):2, 'b', noisy(2):noisy(3));
  page(output); writeln(output)
end.
