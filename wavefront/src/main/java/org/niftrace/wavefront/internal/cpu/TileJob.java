package org.niftrace.wavefront.internal.cpu;

import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.wavefront.internal.FrameSpec;

/** One pass's samples in some pixels, all of which the G-buffer covers. */
public record TileJob(FrameSpec frame, SamplePass pass, Region pixels, GBuffer buffer) {}
