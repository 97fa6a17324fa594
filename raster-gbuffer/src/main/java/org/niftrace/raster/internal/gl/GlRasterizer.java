package org.niftrace.raster.internal.gl;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;
import org.niftrace.raster.internal.Canvas;
import org.niftrace.raster.internal.Culler;
import org.niftrace.raster.internal.DrawnScene;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.raster.internal.Rasterizer;

/** Rasterizes with OpenGL, in tiles of one texture's size. A GPU back end can read that texture in place. */
public final class GlRasterizer implements Rasterizer {

    /** In samples. The framebuffer then takes 84 MB. */
    private static final int MAX_SIDE = 2048;

    /** A pass that can also leave its samples in the texture. */
    public final class GlPass implements Pass {
        private final SamplePass samples;
        private final DrawnScene drawn;
        private final Consumer<Canvas> painter;

        private GlPass(SamplePass samples, DrawnScene drawn) {
            this.samples = samples;
            this.drawn = drawn;
            painter = culler.begin(drawn);
        }

        @Override
        public void draw(GBuffer buffer) {
            for (Region tile : buffer.samples().tiles(target.side, target.side)) {
                drawToTexture(tile, () -> target.read(tile, buffer));
            }
        }

        /** Draws a tile that fits the {@link #texture}, then runs the reader with the context current. */
        public void drawToTexture(Region tile, Runnable reader) {
            context.run(() -> {
                target.clear(tile);
                canvas.paint(tile, samples, painter);
                reader.run();
            });
        }

        @Override
        public List<DrawnScene> views() {
            return List.of(drawn);
        }
    }

    private final RasterScene scene;
    private final GlContext context;
    private final Culler culler;
    private final GlTarget target;
    private final GlCanvas canvas;

    /** Uploads the scene. From now on nothing else may use the context, not even an earlier rasterizer. The caller closes it. */
    public GlRasterizer(RasterScene scene, Culler culler, GlContext context) {
        this(scene, culler, context, MAX_SIDE);
    }

    /** With a texture of at most this many samples a side. */
    public GlRasterizer(RasterScene scene, Culler culler, GlContext context, int maxSide) {
        this(scene, culler, context, maxSide, context.call(EarlyDepth::enable));
    }

    GlRasterizer(RasterScene scene, Culler culler, GlContext context, int maxSide, UnaryOperator<String> shaderEdit) {
        this.scene = scene;
        this.context = context;
        this.culler = culler;
        target = context.call(() -> new GlTarget(maxSide));
        canvas = context.call(() -> new GlCanvas(scene, shaderEdit));
    }

    @Override
    public GlPass begin(World world, View view, SamplePass samples, int key) {
        return new GlPass(samples, new DrawnScene(scene, world, view, samples, key));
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
