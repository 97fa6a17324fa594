package org.niftrace.engine.internal.device;

import java.util.Locale;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.DeviceException;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.raster.internal.Culler;
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.raster.internal.gl.GlContext;
import org.niftrace.raster.internal.gl.GlRasterizer;
import org.niftrace.visibility.internal.occlusion.HierarchyCuller;

/** Draws a few overlapping sheets with OpenGL and in Java, since the machine may have any driver. */
public final class OpenGlCheck {
    private static final int SIDE = 48;
    private static final int QUADS = 8;

    /** OpenGL snaps corners to a grid, which moves a few samples across an edge. */
    private static final double MAX_WRONG_FRACTION = 0.02;

    private static final float TOLERANCE = 0.01f;

    private OpenGlCheck() {}

    /** Throws a {@link DeviceException} unless both see the same. A rasterizer that used the context is of no more use. */
    public static void run(GlContext context, Workers workers) {
        SceneObject sheet = SceneObject.of("sheet", TrialScene.wavySheet(QUADS), Material.DEFAULT);
        Scene.Builder scene = Scene.builder();
        for (int number = 0; number < 3; number++) {
            scene.add(Instance.of(
                    sheet, new Matrix4d().translate(0.3 * number, 0, -number).rotateY(0.6 * number - 0.5)));
        }
        World world = new World(scene.build(), new Vector3d());
        RasterScene meshes = new RasterScene(world.instances, workers);
        Culler culler = HierarchyCuller.occlusion(workers);
        GBuffer expected = draw(new JavaRasterizer(meshes, culler, workers), world);
        GBuffer found = draw(new GlRasterizer(meshes, culler, context, SIDE), world);
        long wrong = IntStream.range(0, SIDE * SIDE)
                .filter(sample -> !isAlike(expected, found, sample))
                .count();
        if (wrong > MAX_WRONG_FRACTION * SIDE * SIDE) {
            throw new DeviceException(String.format(
                    Locale.ROOT,
                    "OpenGL failed its check: %.1f %% of its samples are wrong",
                    100.0 * wrong / (SIDE * SIDE)));
        }
    }

    private static GBuffer draw(Rasterizer rasterizer, World world) {
        View view = new View(Camera.perspective(new Vector3d(0.6, 0.4, 3), new Vector3d(), 45), SIDE, SIDE);
        GBuffer buffer = new GBuffer(SIDE * SIDE);
        buffer.moveTo(view.picture());
        rasterizer.begin(world, view, SamplePass.covering(1, 1).get(0), 0).draw(buffer);
        return buffer;
    }

    private static boolean isAlike(GBuffer expected, GBuffer found, int sample) {
        return found.instance[sample] == expected.instance[sample]
                && (expected.instance[sample] == GBuffer.NOTHING
                        || (found.triangle[sample] == expected.triangle[sample]
                                && Math.abs(found.u[sample] - expected.u[sample]) < TOLERANCE
                                && Math.abs(found.v[sample] - expected.v[sample]) < TOLERANCE
                                && Math.abs(found.depth[sample] / expected.depth[sample] - 1) < TOLERANCE));
    }
}
