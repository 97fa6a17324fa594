/** CUDA's driver API, with every call checked. */
@NullMarked
package org.niftrace.cuda.internal.driver;

import org.jspecify.annotations.NullMarked;
