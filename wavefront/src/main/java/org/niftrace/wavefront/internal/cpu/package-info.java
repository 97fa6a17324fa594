/** The CPU back end's queues and stages. Each thread has its own, and takes a tile through all of them. */
@NullMarked
package org.niftrace.wavefront.internal.cpu;

import org.jspecify.annotations.NullMarked;
