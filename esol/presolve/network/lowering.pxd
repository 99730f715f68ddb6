cimport cython

from esol.presolve.network.forms cimport Algebra, Form


cdef class Lowering:
    cdef readonly Algebra algebra
    cdef readonly object is_product
    cdef object _program, _terms, _cells
    cdef list _sizes, _cell_of_bit, _rank_of_bit, _unary, _is_product
    cdef dict _forms, _tabulated, _indicators_of, _histograms, _recalled

    @cython.locals(form=Form, cells=list, unary=list)
    cdef Form _recall(self, term, list head)
    cdef Form _note(self, term, Form form)
    cdef tuple _inputs(self, term)
    @cython.locals(by_cell=dict, result=Form)
    cpdef Form total(self, list children, list factors, shift)
