(* Costs that the AVR's timings need not, or cannot, tell apart. *)

(* Two one-cycle instructions on a pair of registers. *)
SUBTRACT := ADDITION;
COND := ADDITION;
ASSIGN := ADDITION;
BITAND := ADDITION;
BITOR := ADDITION;
BITXOR := ADDITION;
BITNOT := ADDITION;
XOR := ADDITION;

(* One branch. `not` only turns a branch round. *)
WHILEOH := IFOH;
REPEATOH := IFOH;
AND := IFOH;
OR := IFOH;
GOTOOH := IFOH;
NEGATION := 0;
