/** Trains the visibility network on random scenes. */
@NullMarked
package org.niftrace.visibility.internal.training;

import org.jspecify.annotations.NullMarked;
