type
  Address = cardinal;

var
  M: array of Address; { roots at 1..Roots, cells from Start up to Stop, then the guard }
  Roots, Start, Stop: Address;
  Held: array of Address; { HeldCells cells that stay alive with no pointer to update }
  HeldCells: longint;
  Stack: array of Address; { for marking: room for every live cell }
