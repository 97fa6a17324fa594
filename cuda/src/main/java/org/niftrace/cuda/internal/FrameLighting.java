package org.niftrace.cuda.internal;

import org.jspecify.annotations.Nullable;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.Layout;
import org.niftrace.cuda.internal.layout.ShadingStructs;
import org.niftrace.cuda.internal.upload.LightUploader;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.cpu.MediumTracker;
import org.niftrace.wavefront.internal.guiding.LightGuide;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.material.ClearPane;
import org.niftrace.wavefront.internal.scene.GlassBodies;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * What the CPU works out about a frame's light before the device traces it, and which stages the scene needs.
 *
 * @param glass null without solid glass
 */
record FrameLighting(
        LightGuide guide,
        @Nullable GlassBodies glass,
        boolean hasPanes,
        boolean hasSingleSidedFaces,
        boolean lampsHaveSize) {

    static FrameLighting of(TracedScene scene, Lights lights, @Nullable GlassBodies glass, LightGuide guide) {
        return new FrameLighting(
                guide,
                glass,
                scene.hasMaterial(ClearPane::mayBe),
                scene.hasMaterial(material -> !material.doubleSided()),
                lights.lamps != null && lights.lamps.haveSize());
    }

    /** The device memory for each sample that is in flight, beyond that of the {@link Queues}. */
    int bytesPerSample() {
        return (hasPanes ? 2 * Queues.BYTES_PER_PATH : 0)
                + (glass == null
                        ? 0
                        : Layout.of(ShadingStructs.Media.class).size()
                                + 2
                                        * MediumTracker.MAX_DEPTH
                                        * Layout.of(ShadingStructs.Body.class).size());
    }

    ShadingStructs.Shading upload(FrameSpec frame, int capacity, Memory memory) {
        return new ShadingStructs.Shading(
                frame.bounces(),
                frame.clamp(),
                frame.regularizes(),
                frame.coneWidth(),
                frame.coneSpread(),
                LightUploader.upload(guide, memory),
                glass == null
                        ? new ShadingStructs.Glass(DeviceBuffer.NULL, DeviceBuffer.NULL, DeviceBuffer.NULL, false)
                        : upload(glass, capacity, memory));
    }

    private static ShadingStructs.Glass upload(GlassBodies glass, int capacity, Memory memory) {
        return new ShadingStructs.Glass(
                memory.allocate(ShadingStructs.Media.class, capacity),
                memory.allocate(ShadingStructs.Body.class, 2L * MediumTracker.MAX_DEPTH * capacity),
                memory.uploadInts(glass.closed.length, number -> glass.closed[number] ? 1 : 0),
                glass.mayTouch);
    }
}
