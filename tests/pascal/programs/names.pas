program loop(output);
const value = 1; other = 2; bytes = 3; place = 4; index = 5; k = 6; step = 7; program_ = 8;
type Option = (None, Some, match); Text = record fn, impl, self: integer end;
  u8 = real; Vec = array[Option] of Text;
  overlay = record case boolean of true: (into, set_x: integer); false: (x: array[1..2] of integer) end;
var let, mut, entry, Main: integer; struct: Vec; move: u8; o: overlay;

function default(ord, string_, modulo: integer): integer;
var value, Some: integer;
  function helper: integer; begin helper := value + Some end;
begin value := ord; Some := modulo mod 3; default := helper + string_ end;

procedure ref(var position: integer; argument: integer);
const index = 50;
  function helper: integer; begin helper := index end;
begin position := helper + default(argument, default(1, 1, 1), 5) end;

begin
  for let := 1 to 2 do mut := let + step;
  struct[match].self := value + other + bytes + place + index + k + program_;
  ref(struct[None].fn, mut); ref(ENTRY, 1); main := 2; move := MAIN;
  o.x[main] := 9; o.into := 3;
  case main of other: writeln(struct[match].self:3, struct[None].fn:3, entry:3, move:4:1, o.set_x:2, o.x[1]:2) end
end.
