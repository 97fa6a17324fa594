/** Layers that record how to go back through them, for the networks that predict visibility. */
@NullMarked
package org.niftrace.core.internal.learning;

import org.jspecify.annotations.NullMarked;
