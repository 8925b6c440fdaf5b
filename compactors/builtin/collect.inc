{$i scan-cell.inc}
{$i mark.inc}

procedure Collect;
begin
  Mark;
  Compact
end;
