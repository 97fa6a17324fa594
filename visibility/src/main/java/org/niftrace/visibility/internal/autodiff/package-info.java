/** Layers that record how to go back through them, for the networks that predict visibility. */
@NullMarked
package org.niftrace.visibility.internal.autodiff;

import org.jspecify.annotations.NullMarked;
