package org.niftrace.raster.internal.gl;

import java.util.List;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.scene.Instance;
import org.niftrace.raster.internal.DrawnInstance;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.raster.internal.Rasterizer;

/** Rasterizes with OpenGL, in tiles of one texture's size. A GPU back end can read that texture in place. */
public final class GlRasterizer implements Rasterizer {

    /** The target then takes 84 MB. */
    private static final int LARGEST_SIDE = 2048;

    /** A pass that can also leave its samples in the texture. */
    public final class GlPass implements Pass {
        private final SamplePass samples;
        private final List<DrawnInstance> inView;

        private GlPass(SamplePass samples, List<DrawnInstance> inView) {
            this.samples = samples;
            this.inView = inView;
        }

        @Override
        public void draw(GBuffer buffer) {
            for (Region tile : buffer.samples().tiles(target.side, target.side)) {
                drawToTexture(tile, () -> target.read(tile, buffer));
            }
        }

        /** Draws samples that fit the {@link #texture}, and then runs their reader with the context current. */
        public void drawToTexture(Region tile, Runnable reader) {
            context.run(() -> {
                target.clear(tile);
                program.setTile(tile, samples);
                drawList.draw(inView, tile);
                reader.run();
            });
        }

        @Override
        public long trianglesDrawn() {
            return inView.stream().mapToLong(DrawnInstance::trianglesDrawn).sum();
        }
    }

    private final RasterScene scene;
    private final GlContext context;
    private final GlProgram program;
    private final GlTarget target;
    private final DrawList drawList;

    /** Uploads the scene to a context that it has to itself, and which the caller closes. */
    public GlRasterizer(RasterScene scene, GlContext context) {
        this(scene, context, LARGEST_SIDE);
    }

    GlRasterizer(RasterScene scene, GlContext context, int largestSide) {
        this.scene = scene;
        this.context = context;
        program = context.call(GlProgram::new);
        target = context.call(() -> new GlTarget(largestSide));
        drawList = context.call(() -> new DrawList(scene, program));
    }

    @Override
    public GlPass begin(List<Instance> instances, View view, SamplePass samples, int key) {
        return new GlPass(samples, scene.inView(instances, view, samples, key));
    }

    public GlContext context() {
        return context;
    }

    /** The name of the {@code GL_RGBA32I} texture that holds instance, triangle and the bits of u and v. */
    public int texture() {
        return target.texture;
    }

    public int textureSide() {
        return target.side;
    }
}
