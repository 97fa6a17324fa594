/** The CUDA back end. Its kernels are in {@code src/main/cuda}, under the names of their Java twins. */
@NullMarked
package org.niftrace.cuda.internal;

import org.jspecify.annotations.NullMarked;
