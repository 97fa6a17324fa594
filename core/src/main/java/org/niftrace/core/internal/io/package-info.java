/** Reading and writing files with errors that a user can act on. */
@NullMarked
package org.niftrace.core.internal.io;

import org.jspecify.annotations.NullMarked;
