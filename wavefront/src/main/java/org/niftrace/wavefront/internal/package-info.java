/** The render loop: passes, regions and tiles, and the film that collects them. */
@NullMarked
package org.niftrace.wavefront.internal;

import org.jspecify.annotations.NullMarked;
