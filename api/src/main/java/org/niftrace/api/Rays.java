package org.niftrace.api;

import java.nio.file.Path;
import java.util.List;
import org.joml.Vector3dc;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.frame.CameraRays;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.image.ImageSizes;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.WorldRays;
import org.niftrace.core.scene.Camera;
import org.niftrace.formats.internal.npy.Npy;

/** A batch of ray queries in world space, for {@link Renderer#closestHits} and {@link Renderer#anyHits}. Immutable. */
public final class Rays {
    final WorldRays rows;

    private Rays(WorldRays rows) {
        this.rows = rows;
    }

    /**
     * Copies six values a ray: x, y and z of its origin, then of its direction, which may have any length but 0.
     *
     * @throws BadInputException if a ray has no direction, or a value that is not finite
     */
    public static Rays of(double... values) {
        return new Rays(new WorldRays(values.clone(), WorldRays.UNLIMITED_COLUMNS));
    }

    /** As {@link #of}, with a seventh value: the greatest distance, in world units, at which a hit counts. */
    public static Rays limited(double... values) {
        return new Rays(new WorldRays(values.clone(), WorldRays.LIMITED_COLUMNS));
    }

    /** Reads a NumPy file of shape (N, 6) or (N, 7), or throws a {@link BadInputException}. */
    public static Rays load(Path file) {
        Npy.Table table = Npy.readTable(file, List.of(WorldRays.UNLIMITED_COLUMNS, WorldRays.LIMITED_COLUMNS));
        try {
            return new Rays(new WorldRays(table.values(), table.columns()));
        } catch (BadInputException badRay) {
            throw new BadInputException(file, String.valueOf(badRay.getMessage()));
        }
    }

    /** One through the centre of each pixel of a camera's picture, row by row from the top. */
    public static Rays throughPixels(Camera camera, int width, int height) {
        ImageSizes.check(width, height);
        return through(new View(camera, width, height), new Region(0, 0, width, height));
    }

    /** The one through the centre of a pixel, as for picking. */
    public static Rays throughPixel(Camera camera, int width, int height, int x, int y) {
        ImageSizes.check(width, height);
        return through(new View(camera, width, height), new Region(x, y, 1, 1));
    }

    public int count() {
        return rows.count();
    }

    /** Whether they have greatest distances. */
    public boolean isLimited() {
        return rows.columns() == WorldRays.LIMITED_COLUMNS;
    }

    private static Rays through(View view, Region pixels) {
        Vector3dc eye = view.eye();
        CameraRays camera = view.rays(SamplePass.CENTERS, eye);
        double[] values = new double[WorldRays.LIMITED_COLUMNS * pixels.area()];
        Ray ray = new Ray();
        for (int pixel = 0; pixel < pixels.area(); pixel++) {
            camera.aim(pixels.left() + pixel % pixels.width(), pixels.top() + pixel / pixels.width(), ray);
            int start = WorldRays.LIMITED_COLUMNS * pixel;
            for (int axis = 0; axis < 3; axis++) {
                values[start + axis] = eye.get(axis) + ray.origin.get(axis);
                values[start + 3 + axis] = ray.direction.get(axis);
            }
            values[start + 6] = ray.maxDistance;
        }
        return new Rays(new WorldRays(values, WorldRays.LIMITED_COLUMNS));
    }
}
