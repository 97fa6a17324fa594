/** Decides what rays meet in the place of each object of a scene, and gets those models. */
@NullMarked
package org.niftrace.engine.internal.plan;

import org.jspecify.annotations.NullMarked;
