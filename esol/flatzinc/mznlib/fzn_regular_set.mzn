include "esol.mzn";

predicate fzn_regular_set(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F
) = esol_regular([symbol - min(S) + 1 | symbol in x], card(S), array1d(d), q0, F);

% The standard library declares this older name, and `globals.mzn` fails unless it has a body.
predicate fzn_regular(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F
) = fzn_regular_set(x, Q, S, d, q0, F);
