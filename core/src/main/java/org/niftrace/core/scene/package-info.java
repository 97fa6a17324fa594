/** The immutable description of what to render. Conventions are glTF's: right-handed, Y up, linear colours. */
@NullMarked
package org.niftrace.core.scene;

import org.jspecify.annotations.NullMarked;
