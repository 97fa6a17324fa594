/** Sorts the triangles of one mesh into compact groups of like size. */
@NullMarked
package org.niftrace.engine.internal.grouping;

import org.jspecify.annotations.NullMarked;
