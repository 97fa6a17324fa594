/** Fits a model to an object's triangles, and measures the result. */
@NullMarked
package org.niftrace.lsnif.internal.training;

import org.jspecify.annotations.NullMarked;
