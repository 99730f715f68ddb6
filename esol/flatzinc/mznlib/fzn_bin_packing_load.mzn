include "esol.mzn";

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: w) =
  esol_bin_packing_load(load, bin, w, esol_first(load));
