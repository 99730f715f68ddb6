include "esol.mzn";

predicate fzn_maximum_arg_int(array[int] of var int: x, var int: z) = z = esol_first_least(x, -1);
