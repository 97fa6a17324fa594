/** Imported animations: curves, node trees, skins and morph targets. */
@NullMarked
package org.niftrace.core.internal.animation;

import org.jspecify.annotations.NullMarked;
