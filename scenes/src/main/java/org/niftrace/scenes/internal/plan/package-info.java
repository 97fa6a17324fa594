/** Decides which triangles become models, and which stay exact. */
@NullMarked
package org.niftrace.scenes.internal.plan;

import org.jspecify.annotations.NullMarked;
