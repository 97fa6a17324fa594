/** Reads 3MF packages, with the project settings that slicers add to them. */
@NullMarked
package org.niftrace.formats.internal.threemf;

import org.jspecify.annotations.NullMarked;
