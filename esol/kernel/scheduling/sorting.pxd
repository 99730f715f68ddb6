from libc.stdint cimport int32_t, int64_t

cdef enum:
    RUN = 16  # items that are sorted by insertion, which is quickest on short or nearly sorted lists

cdef inline void sort_by(int32_t* items, int64_t count, const int64_t* key, int32_t* spare) noexcept nogil:
    # A stable sort by `key[item]`, in linear time if little is out of place. `spare` has room for half the items.
    cdef int64_t at, back, half = count >> 1, left = 0, right = half
    cdef int32_t item
    if count <= RUN:
        for at in range(1, count):
            item, back = items[at], at
            while back and key[items[back - 1]] > key[item]:
                items[back] = items[back - 1]
                back -= 1
            items[back] = item
        return
    sort_by(items, half, key, spare)
    sort_by(items + half, count - half, key, spare)
    if key[items[half - 1]] <= key[items[half]]:
        return
    for at in range(half):
        spare[at] = items[at]
    while left < half:
        if right < count and key[items[right]] < key[spare[left]]:
            items[left + right - half] = items[right]
            right += 1
        else:
            items[left + right - half] = spare[left]
            left += 1


cdef inline void move_item(int32_t* items, int64_t source, int64_t target) noexcept nogil:
    # Those between the two places close up.
    cdef int32_t item = items[source]
    cdef int64_t step = 1 if source < target else -1
    while source != target:
        items[source] = items[source + step]
        source += step
    items[target] = item
