/** Decides which triangles of each object are replaced by neural models (its plan), and obtains those models. */
@NullMarked
package org.niftrace.engine.internal.plan;

import org.jspecify.annotations.NullMarked;
