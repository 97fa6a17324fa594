/** Chooses the levels of detail of paged meshes. */
@NullMarked
package org.niftrace.engine.internal.detail;

import org.jspecify.annotations.NullMarked;
