# Only the containers are typed. The numbers stay Python's, which cannot overflow.
cimport cython


cdef class Table:
    cdef readonly object entries, low, high


cdef class Form:
    cdef public object constant, low, high
    cdef public dict tables, nodes
    cdef public list products

    @cython.locals(table=Table, node=Node)
    cpdef tuple bounds_of_parts(self)


cdef class Node:
    cdef readonly object rule, low, high, serial
    cdef readonly Form total
    cdef public object entries, operands


cdef class Algebra:
    cdef dict _tables, _normal, _hinges
    cdef object _serial, _entries, _copies

    cpdef tuple normal_of_list(self, list entries)
    @cython.locals(table=Table)
    cpdef add_table(self, Form form, scope, tuple normal)
    @cython.locals(form=Form, table=Table)
    cpdef Form of_table(self, scope, tuple normal)
    @cython.locals(form=Form, result=Form, low=object, high=object)
    cpdef Form total(self, parts, shift=*, Form onto=*)
    cpdef Form view(self, Form form, factor, shift)
