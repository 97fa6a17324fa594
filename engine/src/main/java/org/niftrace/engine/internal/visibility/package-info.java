/** Sets up the rasterizers and their culling for a scene, and measures that. */
@NullMarked
package org.niftrace.engine.internal.visibility;

import org.jspecify.annotations.NullMarked;
