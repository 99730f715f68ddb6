include "esol.mzn";

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  esol_inverse(f, esol_first(f), invf, esol_first(invf));
