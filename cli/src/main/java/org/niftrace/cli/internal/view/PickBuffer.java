package org.niftrace.cli.internal.view;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.niftrace.api.Hits;
import org.niftrace.api.Rays;
import org.niftrace.api.Renderer;
import org.niftrace.api.ScenePart;
import org.niftrace.api.ScenePlan;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Picture;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Material;

/** What the camera sees at each pixel of a grid over the picture, for picking and for the layer of what is neural. Immutable. */
final class PickBuffer {
    private static final Rgb NEURAL = new Rgb(1, 0.3f, 0.02f);
    private static final Rgb EXACT = new Rgb(0.08f, 0.3f, 1);

    /** Keeps the layer's colours readable where the picture is dark. */
    private static final float AMBIENT = 0.1f;

    private final int width;
    private final int height;
    private final Hits hits;
    private final ScenePlan plan;
    private final Map<Material, String> materialNames;

    PickBuffer(Renderer renderer, Camera camera, int width, int height, int frame, ProgressListener listener) {
        this.width = width;
        this.height = height;
        hits = renderer.closestHits(Rays.throughPixels(camera, width, height), frame, listener);
        plan = renderer.plan();
        materialNames = renderer.scene().materialNames();
    }

    /** What is at a point, given in fractions of the picture's width and height; an empty map for nothing. */
    Map<String, Object> describe(double x, double y) {
        int ray = rayAt(x, y);
        Map<String, Object> found = new LinkedHashMap<>();
        hits.object(ray).ifPresent(object -> {
            List<ScenePart> parts = plan.parts().stream()
                    .filter(part -> part.object().equals(object.name()))
                    .sorted(Comparator.comparingLong(ScenePart::triangles).reversed())
                    .toList();
            boolean neural = hits.isNeural(ray);
            found.put("object", object.name());
            found.put("triangles", object.mesh().triangleCount());
            found.put("representation", neural ? "neural" : "exact");
            found.put(
                    "reason",
                    parts.stream()
                            .filter(part -> part.reason().isNeural() == neural)
                            .map(part -> part.reason().description())
                            .findFirst()
                            .orElse(""));
        });
        hits.material(ray).ifPresent(material -> {
            found.put("material", materialNames.getOrDefault(material, ""));
            found.put("values", MaterialControls.valuesOf(material));
        });
        return found;
    }

    /** The distance to what is in the middle of the picture, if anything is. */
    OptionalDouble middleDistance() {
        int ray = rayAt(0.5, 0.5);
        return hits.isHit(ray) ? OptionalDouble.of(hits.distance(ray)) : OptionalDouble.empty();
    }

    /** A picture in which neural surfaces are orange and exact ones blue. */
    Picture colored(Picture picture) {
        Image image = picture.over(Rgb.BLACK);
        float[] pixels = image.toArray();
        for (int pixel = 0; pixel < image.width() * image.height(); pixel++) {
            int ray = rayAt(
                    (pixel % image.width() + 0.5) / image.width(),
                    (Math.floorDiv(pixel, image.width()) + 0.5) / image.height());
            int start = Image.CHANNELS * pixel;
            float gray = Math.min(1, (pixels[start] + pixels[start + 1] + pixels[start + 2]) / Image.CHANNELS);
            Rgb color = hits.object(ray).isEmpty()
                    ? Rgb.gray(gray / 2)
                    : (hits.isNeural(ray) ? NEURAL : EXACT).times(AMBIENT + (1 - AMBIENT) * gray);
            pixels[start] = color.red();
            pixels[start + 1] = color.green();
            pixels[start + 2] = color.blue();
        }
        return Picture.of(Image.of(image.width(), image.height(), pixels));
    }

    private int rayAt(double x, double y) {
        return Math.min((int) (y * height), height - 1) * width + Math.min((int) (x * width), width - 1);
    }
}
