program values(output);
const limit = 5; low = -limit; tiny = 0.25; minus = -tiny; star = '*'; greeting = 'it''s me'; yes = true;
type colour = (red, green, blue, black);
  warm = red..green;
  digit = '0'..'9';
  word5 = packed array[1..5] of char;
  colours = set of colour;
  grid = array[colour, boolean] of integer;
var c: colour; w: warm; d: digit; b: boolean; i, j: integer; x: real;
  s, t: word5; g, h: grid; cs: colours; letters, vowels: set of char; small: set of 0..200;
  signed: array[low..limit] of integer; loose: array[0..9] of char;
begin
  { arithmetic }
  writeln(7 div 2:3, -7 div 2:3, 7 mod 3:3, (-7) mod 3:3, -7 mod 3:3, 2 + 3 * 4:3, (2 + 3) * 4:3, 10 - (4 - 3):3);
  i := -9; j := 4;
  writeln(i div j:3, i mod j:3, abs(i):3, sqr(i):3, odd(i), odd(j), -(-i):3, i * (j div 3):3, succ(i):3, pred(i):4);
  x := i; x := x / j + tiny;
  writeln(x:8:3, abs(x):8:3, sqr(x):8:3, minus:6:2, 1 / 4:6:2, i / j:6:2);
  writeln(round(2.5):3, round(-2.5):3, round(2.4):3, trunc(2.9):3, trunc(-2.9):3);
  writeln(sqrt(2):10:6, sin(1):10:6, cos(1):10:6, arctan(1):10:6, exp(1):10:6, ln(10):10:6);
  writeln(i < x, x < i, (i < j) = yes, not (i < j) or (j = 4), false < true, maxint);
  { enumerations and subranges }
  for c := red to black do write(ord(c):2);
  for c := blue downto red do write(ord(c):2);
  for b := false to true do write(b:6);
  for d := '9' downto '7' do write(d);
  for i := 1 to 0 do write('never');
  for i := maxint - 1 to maxint do write(i - maxint:3);
  writeln;
  w := green; c := succ(w);
  case c of red, green: writeln('warm'); blue: writeln('blue'); black: writeln('black') end;
  writeln(ord(pred(c)):1, chr(ord('a') + 1), succ('y'), star, greeting);
  { arrays and strings }
  for c := red to black do for b := false to true do g[c, b] := 10 * ord(c) + ord(b);
  h := g; g[blue][true] := 0;
  writeln(h[blue, true]:3, g[blue, true]:3);
  for i := low to limit do signed[i] := i * i;
  signed[signed[-2]] := signed[signed[1] + 1] + signed[low];
  writeln(signed[4]:3);
  s := 'apple'; t := s; t[5] := 'y';
  writeln(s, t:7, s:3, s < t, s = t, s >= 'apple', 'abc' <> 'abd');
  for i := 0 to 9 do loose[i] := chr(ord('a') + i);
  pack(loose, 2, s); unpack(t, loose, 5);
  write(s, ' ');
  for i := 0 to 9 do write(loose[i]);
  writeln;
  { sets }
  cs := [red, blue]; cs := cs + [black] - [red];
  for c := red to black do write(c in cs:6);
  writeln;
  letters := ['a'..'z']; vowels := ['a', 'e', 'i', 'o', 'u'];
  writeln(vowels <= letters, vowels >= letters, vowels * ['a'..'f'] = ['e', 'a'], letters - letters = [], [] <> vowels);
  c := red; i := 60; j := 70; small := [i..j] + [200] + [j..i];
  writeln(64 in small, 59 in small, 200 in small, i in [1, 50..60], j in [i], c in [], green in [red..blue])
end.
