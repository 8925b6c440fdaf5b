{ Kernels for the AVR's table, statement for statement as in kernels.c. They give operations in other
  proportions than the compactors do, and those that at most one compactor has. M holds random words
  that are not 0, K is 3, and 4 divides N. }
unit Kernels;

interface

var
  M: array[0..6399] of word;
  K: word;
  X, Y, Z: single;

implementation

procedure Put(Place, Value: word);
begin
  M[Place] := Value
end;

procedure Fill(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    M[I] := I
end;

procedure Copy(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    M[I] := M[I + 1]
end;

procedure Gather(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    M[I] := M[M[I] and 1023]
end;

procedure Add(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    M[I] := M[I] + M[I + K] - K
end;

procedure Registers(N: word);
var I, A, B: word;
begin
  A := K;
  B := K;
  for I := 0 to N - 1 do
  begin
    A := A + B + I;
    B := B - A
  end;
  M[0] := B
end;

procedure Scan(N: word);
var I: word;
begin
  I := 0;
  while I < N do
  {@ N } begin
    if M[I] <> 0 then {@ N } M[I] := K;
    I := I + 1
  end
end;

procedure Skip(N: word);
var I, A: word;
begin
  I := 0;
  repeat
    {@ N } A := M[I];
    if A = 0 then {@ 0 } M[I] := K;
    if A = K - 3 then {@ 0 } M[I] := I;
    I := I + 1
  until I = N
end;

procedure Both(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    if (M[I] <> 0) and {@ N } (I < N + K) then {@ N } M[I] := K
end;

procedure Nest(N: word);
var I, A: word;
begin
  for I := 0 to N - 1 do
    for A := I + 1 to I + K do
      {@ 3*N } M[A] := I
end;

procedure Swap(N: word);
var I, A, B: word;
begin
  for I := 0 to N - 1 do
  begin
    B := N - I;
    A := M[I];
    M[I] := M[B];
    M[B] := A
  end
end;

procedure Walk(N: word);
var I: word; P, Q: ^word;
begin
  P := @M[0];
  Q := @M[K];
  for I := 0 to N - 1 do
  begin
    P^ := P^ + Q^;
    inc(P)
  end
end;

procedure Multiply(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    M[I] := M[I] * M[I + 1]
end;

procedure Divide(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    M[I] := M[I] mod K
end;

procedure Mask(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    M[I] := (not M[I] and K) or (I xor N)
end;

procedure Halve(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    M[I] := M[I] shr 1 + I shr 4
end;

procedure Slide(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    M[I] := M[I] shr (I and 15)
end;

procedure Count(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    M[I] := PopCnt(M[I])
end;

procedure Lowest(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    M[I] := BsfDWord(M[I])
end;

procedure Call(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    Put(I, K)
end;

procedure Choose(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    case I and 3 of
      0: {@ N/4 } M[I] := K;
      1: {@ N/4 } M[I] := I;
      2: {@ N/4 } M[I] := N
    else
      M[I] := 0
    end
end;

procedure RealSum(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    X := Y + Z
end;

procedure RealProduct(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    X := Y * Z
end;

procedure RealQuotient(N: word);
var I: word;
begin
  for I := 0 to N - 1 do
    X := Y / Z
end;

end.
