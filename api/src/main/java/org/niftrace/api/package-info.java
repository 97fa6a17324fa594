/** Where to start: {@link org.niftrace.api.Scenes} loads a scene, and {@link org.niftrace.api.Renderer} draws it. */
@NullMarked
package org.niftrace.api;

import org.jspecify.annotations.NullMarked;
