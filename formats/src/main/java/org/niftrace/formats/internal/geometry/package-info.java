/** Makes a clean mesh of the polygons that a reader found. */
@NullMarked
package org.niftrace.formats.internal.geometry;

import org.jspecify.annotations.NullMarked;
