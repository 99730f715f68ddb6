include "esol.mzn";

predicate fzn_table_bool(array[int] of var bool: xs, array[int, int] of bool: tuples) =
  esol_table([bool2int(x) | x in xs], [bool2int(cell) | cell in tuples]);
