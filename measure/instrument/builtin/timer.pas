{ Gives a timed Pascal program the routines of timer.c. Each tf_ becomes a prefix that the program
  lacks. }
unit tf_timer;
{$mode fpc}{$L timer.o}{$linklib c}

interface

function tf_begin(frame: pointer; may_repeat: longint): longint; cdecl; external name 'timeformula_begin';
function tf_again: longint; cdecl; external name 'timeformula_again';

implementation

procedure Finish; cdecl; external name 'timeformula_finish';

finalization
  Finish
end.
