/** Answers ray queries against one object. */
@NullMarked
package org.niftrace.engine.internal.query;

import org.jspecify.annotations.NullMarked;
