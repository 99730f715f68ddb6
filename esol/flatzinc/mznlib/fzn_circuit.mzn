include "esol.mzn";

predicate fzn_circuit(array[int] of var int: xs) = esol_circuit(xs, esol_first(xs));
