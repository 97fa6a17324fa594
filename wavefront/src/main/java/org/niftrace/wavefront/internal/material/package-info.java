/** How surfaces scatter light. Directions point away from the surface, in a frame whose Z is the shading normal. */
@NullMarked
package org.niftrace.wavefront.internal.material;

import org.jspecify.annotations.NullMarked;
