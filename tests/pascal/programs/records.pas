program records(output);
type link = ^node;
  node = record key: integer; left, right: link end;
  kind = (circle, box);
  shape = record
    name: packed array[1..3] of char;
    case tag: kind of
      circle: (radius: real);
      box: (width, height: integer)
  end;
  quarter = 0..255; half = 0..65535; choice = 1..4;
  halves = packed record rh: half; case boolean of true: (lh: half); false: (b0, b1: quarter) end;
  quarters = packed record b0, b1, b2, b3: quarter end;
  word = record case choice of
    1: (int: integer); 2: (hh: halves); 3: (qqqq: quarters);
    4: (letters: packed array[1..4] of char)
  end;
  trie = ^branches;
  branches = array['a'..'b'] of trie;
var root, p, q: link; i: integer; shapes: array[1..2] of shape;
  mem: array[0..3] of word; four: quarters; t: trie; number: ^integer;

procedure insert(var tree: link; k: integer);
begin
  if tree = nil then begin
    new(tree);
    with tree^ do begin key := k; left := nil; right := nil end
  end
  else if k < tree^.key then insert(tree^.left, k)
  else insert(tree^.right, k)
end;

procedure walk(tree: link);
begin
  if tree <> nil then with tree^ do begin walk(left); write(key:3); walk(right) end
end;

function last(tree: link): link;
begin while tree^.right <> nil do tree := tree^.right; last := tree end;

function doubled(var n: integer): integer;
begin n := 2 * n; doubled := n + 1 end;

begin
  root := nil;
  for i := 1 to 9 do insert(root, i * 7 mod 11);
  walk(root); writeln;
  p := root; q := last(root);
  with p^ do begin p := left; key := key + 100 end;
  p^.left^.key := q^.key; writeln(root^.key:4, p^.key:4, p^.left^.key:4, p = q);
  dispose(p^.left); new(p^.left); p^.left^.key := 1; writeln(p^.left^.key:2);
  new(t); new(t^['a']); t^['a']^['b'] := t; writeln(t^['a']^['b'] = t);
  new(number); number^ := 4; i := doubled(number^); writeln(i:3, number^:3);

  i := 1;
  with shapes[i] do begin i := 2; name := 'one'; tag := circle; radius := 1.5 end;
  with shapes[i] do begin name := 'two'; tag := box; width := 3; height := 4 end;
  for i := 1 to 2 do with shapes[i] do
    case tag of circle: writeln(name, radius:5:1); box: writeln(name, width * height:5) end;

  mem[0].int := 258 + 65536 * 772;
  with mem[0], hh do writeln(rh:6, lh:6, b0:4, b1:4, qqqq.b0:4, qqqq.b3:4);
  mem[1] := mem[0]; mem[1].hh.rh := 2; mem[mem[1].hh.rh].hh := mem[0].hh; mem[2].hh.b1 := 255;
  four := mem[2].qqqq; four.b0 := 9; mem[3].qqqq := four;
  writeln(mem[1].int, mem[2].int, mem[3].int);
  mem[0].letters := 'WORD'; mem[0].letters[mem[1].hh.rh] := 'A';
  writeln(mem[0].letters, mem[0].qqqq.b1:4, mem[0].letters[4]);
  i := doubled(mem[1].int); writeln(i, mem[1].hh.rh:3)
end.
