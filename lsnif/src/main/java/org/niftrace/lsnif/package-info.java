/** How a neural model is trained, and how good it turned out. */
@NullMarked
package org.niftrace.lsnif;

import org.jspecify.annotations.NullMarked;
