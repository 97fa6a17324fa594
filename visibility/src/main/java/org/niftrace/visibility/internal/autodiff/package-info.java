/** Reverse-mode automatic differentiation and sparse convolutions, for the networks that predict visibility. */
@NullMarked
package org.niftrace.visibility.internal.autodiff;

import org.jspecify.annotations.NullMarked;
