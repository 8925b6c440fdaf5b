{ Binary search. Entries before number Lower are at or below Target, and from Upper on above it. }
function Relocated(Target, Lower, Upper: Address): Address; inline;
var
  Middle: Address;
begin
  while Lower < Upper do
  begin
    {@ NPROBE in total } Middle := (Lower + Upper) shr 1;
    if M[First + Middle + Middle] <= Target then
      {@ NUPPER in total } Lower := Middle + 1
    else
      Upper := Middle
  end;
  Relocated := Target - M[First + Lower + Lower - 1]
end;
