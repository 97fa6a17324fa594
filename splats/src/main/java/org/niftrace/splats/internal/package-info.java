/** What rasterizing and tracing splats share. */
@NullMarked
package org.niftrace.splats.internal;

import org.jspecify.annotations.NullMarked;
