/** Reads surfaces, textures and cameras out of the scene model. */
@NullMarked
package org.niftrace.core.internal.scene;

import org.jspecify.annotations.NullMarked;
