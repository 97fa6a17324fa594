/** Sizes, trains and checks the model of one group of triangles. */
@NullMarked
package org.niftrace.engine.internal.fitting;

import org.jspecify.annotations.NullMarked;
