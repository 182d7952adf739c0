/* The kernels, and the table of them. */
#include "core/vector/filters.h"
#include "core/vector/polynomials.h"
#include "core/vector/random.h"

#define KERNEL_SET(name, singles)                                                                  \
    {                                                                                              \
        name, singles, bits, normals, refine, analyse, synthesise, polynomial, moments, pieces,    \
            shift, dot, reflect, extent                                                            \
    }
