/** Small helpers that all modules share. */
@NullMarked
package org.niftrace.core.internal;

import org.jspecify.annotations.NullMarked;
