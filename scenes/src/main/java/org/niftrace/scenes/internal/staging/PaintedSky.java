package org.niftrace.scenes.internal.staging;

import java.util.ArrayList;
import java.util.List;
import org.joml.Vector3f;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Environment;

/** Paints an environment map from a gradient and some round, soft-edged lamps. */
public final class PaintedSky {
    private static final int WIDTH = 512;
    private static final int HEIGHT = 256;

    private record Lamp(Vector3f direction, float edgeCosine, Rgb radiance) {}

    private final Rgb ground;
    private final Rgb horizon;
    private final Rgb zenith;
    private final List<Lamp> lamps = new ArrayList<>();

    public PaintedSky(Rgb ground, Rgb horizon, Rgb zenith) {
        this.ground = ground;
        this.horizon = horizon;
        this.zenith = zenith;
    }

    /** A photographer's three lamps round a dark gray backdrop, for a camera on the +Z side. No camera sees the lamps. */
    public static Environment studio() {
        PaintedSky sky = new PaintedSky(
                new Rgb(0.035f, 0.036f, 0.042f), new Rgb(0.09f, 0.1f, 0.125f), new Rgb(0.2f, 0.22f, 0.26f));
        Image backdrop = sky.paint().image();
        return sky.lamp(new Vector3f(-0.62f, 0.8f, 0.5f), 18, new Rgb(17, 15.3f, 13.2f))
                .lamp(new Vector3f(1, 0.2f, 0.45f), 30, new Rgb(0.8f, 0.95f, 1.2f))
                .lamp(new Vector3f(0.45f, 0.65f, -0.7f), 16, new Rgb(11, 11.5f, 12.5f))
                .paint()
                .withBackdrop(backdrop);
    }

    /** Adds a lamp of this angular radius, which fades from its center to its edge. */
    public PaintedSky lamp(Vector3f direction, float degrees, Rgb radiance) {
        lamps.add(new Lamp(direction.normalize(), Scalars.cosTurns(degrees / 360), radiance));
        return this;
    }

    public Environment paint() {
        float[] pixels = new float[WIDTH * HEIGHT * Image.CHANNELS];
        Vector3f direction = new Vector3f();
        for (int y = 0; y < HEIGHT; y++) {
            float fromZenith = (y + 0.5f) / HEIGHT / 2;
            for (int x = 0; x < WIDTH; x++) {
                float longitude = (x + 0.5f) / WIDTH - 0.5f;
                float radius = Scalars.sinTurns(fromZenith);
                direction.set(
                        radius * Scalars.cosTurns(longitude),
                        Scalars.cosTurns(fromZenith),
                        radius * Scalars.sinTurns(longitude));
                paintPixel(direction, pixels, (y * WIDTH + x) * Image.CHANNELS);
            }
        }
        return Environment.of(Image.of(WIDTH, HEIGHT, pixels), 1);
    }

    private void paintPixel(Vector3f direction, float[] pixels, int pixel) {
        float nearHorizon = 1 - Math.abs(direction.y);
        float towardsPole = 1 - nearHorizon * nearHorizon * nearHorizon;
        add(horizon, 1 - towardsPole, pixels, pixel);
        add(direction.y > 0 ? zenith : ground, towardsPole, pixels, pixel);
        for (Lamp lamp : lamps) {
            float inwards = (direction.dot(lamp.direction()) - lamp.edgeCosine()) / (1 - lamp.edgeCosine());
            add(lamp.radiance(), smoothStep(Math.max(0, inwards)), pixels, pixel);
        }
    }

    private static void add(Rgb color, float weight, float[] pixels, int pixel) {
        pixels[pixel] += weight * color.red();
        pixels[pixel + 1] += weight * color.green();
        pixels[pixel + 2] += weight * color.blue();
    }

    private static float smoothStep(float value) {
        return value * value * (3 - 2 * value);
    }

    /** A clear day, with the sun in a direction. */
    public static Environment daylight(Vector3f toSun) {
        Rgb haze = new Rgb(0.85f, 0.95f, 1.1f);
        return new PaintedSky(haze.times(0.3f), haze, new Rgb(0.35f, 0.55f, 1))
                .lamp(toSun, 4, new Rgb(900, 780, 600))
                .paint();
    }
}
