/** Runs frames: from a planned scene to a finished picture, and its files. */
@NullMarked
package org.niftrace.engine.internal.render;

import org.jspecify.annotations.NullMarked;
