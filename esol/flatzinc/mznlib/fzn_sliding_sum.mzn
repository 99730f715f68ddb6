% Each window is summed by itself. With running totals, one change would reach every later window.
predicate fzn_sliding_sum(int: low, int: up, int: seq, array[int] of var int: vs) =
  forall(first in index_set(vs) where first + seq - 1 in index_set(vs))(
    let { var low..up: total = sum(i in first..first + seq - 1)(vs[i]) } in true
  );
