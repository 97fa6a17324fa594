/** Measures a way of culling against drawing everything. */
@NullMarked
package org.niftrace.visibility.internal.evaluation;

import org.jspecify.annotations.NullMarked;
