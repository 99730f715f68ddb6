include "fzn_count_eq.mzn";

predicate fzn_global_cardinality_low_up(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: lbound, array[int] of int: ubound
) = forall(i in index_set(cover))(let { var lbound[i]..ubound[i]: n } in fzn_count_eq(xs, cover[i], n));
