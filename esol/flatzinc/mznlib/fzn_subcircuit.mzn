include "esol.mzn";

predicate fzn_subcircuit(array[int] of var int: xs) = esol_subcircuit(xs, esol_first(xs));
