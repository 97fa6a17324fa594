package org.niftrace.core.internal.sky;

import java.util.Arrays;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;

/** The sky, the ground and the sun as they are seen from the ground, for one elevation of the sun. */
public final class SkyMap {
    /** The sun's diameter. */
    public static final double SUN_DEGREES = 0.53;

    /** Above the atmosphere. About 0.85 of it reaches the ground under a high sun, and that is near π. */
    private static final double SOLAR_IRRADIANCE = 4;

    private static final int WIDTH = 512;
    private static final int HEIGHT = 256;
    private static final int SKY_ROWS = HEIGHT / 2;

    /** Only the phase functions change quickly along a row, so the rest is interpolated between this many azimuths. */
    private static final int AZIMUTHS = 17;

    private static final int STEPS = 48;
    private static final int SUNLIGHT_HEIGHTS = 24;
    private static final int SUNLIGHT_COSINES = 129;

    /** The ground fades into the horizon as it does from this height, in kilometres. */
    private static final double VIEW_HEIGHT = 0.3;

    /** How far below the horizon the glow around a low sun reaches. */
    private static final double GLOW_RADIANS = 0.1;

    private final Atmosphere atmosphere;
    private final double elevation;
    private final double sunCosine;
    private final double sunSine;
    private final SunTable sunlight;
    private final SunTable skylight;

    /** Takes the sun's elevation in degrees, and the aerosols' vertical optical depth at 550 nm. */
    public SkyMap(double elevation, double aerosolDepth) {
        this.elevation = elevation;
        atmosphere = new Atmosphere(aerosolDepth);
        sunCosine = StrictMath.sin(Math.toRadians(elevation));
        sunSine = StrictMath.cos(Math.toRadians(elevation));
        sunlight = new SunTable(
                SUNLIGHT_HEIGHTS, SUNLIGHT_COSINES, height -> cosine -> atmosphere.transmittance(height, cosine));
        skylight = MultipleScattering.tabulate(atmosphere, sunlight);
    }

    /** The irradiance on a surface that faces the sun, from the part of its disc that is above the horizon. */
    public Rgb sunlight() {
        double risen = Math.max(0, Math.min(1, 0.5 + elevation / SUN_DEGREES));
        Vector3d light = atmosphere.transmittance(0, Math.max(0, sunCosine)).mul(risen * SOLAR_IRRADIANCE);
        return new Rgb((float) light.x, (float) light.y, (float) light.z);
    }

    /** A latitude-longitude map without the sun's disc. The sun's azimuth is in degrees from +Z towards +X. */
    public Image paint(double azimuth) {
        // A column's longitude runs from +X towards +Z.
        double sunLongitude = Math.toRadians(90 - azimuth % 360);
        double[] azimuthCosines = new double[WIDTH];
        Arrays.setAll(azimuthCosines, x -> StrictMath.cos(2 * Math.PI * ((x + 0.5) / WIDTH - 0.5) - sunLongitude));
        float[] pixels = new float[WIDTH * HEIGHT * Image.CHANNELS];
        Rgb sun = sunlight();
        Vector3d irradiance = new Vector3d(sun.red(), sun.green(), sun.blue()).mul(Math.max(0, sunCosine));
        for (int y = 0; y < SKY_ROWS; y++) {
            irradiance.add(paintSkyRow(y, azimuthCosines, pixels));
        }
        Vector3d ground = irradiance.mul(Atmosphere.GROUND_ALBEDO).div(Math.PI);
        Vector3d[] horizon = new Vector3d[WIDTH];
        Arrays.setAll(horizon, x -> load(x, SKY_ROWS - 1, pixels));
        for (int y = SKY_ROWS; y < HEIGHT; y++) {
            paintGroundRow(y, ground, horizon, pixels);
        }
        return Image.of(WIDTH, HEIGHT, pixels);
    }

    /** Returns the row's irradiance on the ground. */
    private Vector3d paintSkyRow(int y, double[] azimuthCosines, float[] pixels) {
        double cosine = StrictMath.cos(zenithAngle(y));
        double sine = StrictMath.sin(zenithAngle(y));
        SightLine line = new SightLine(atmosphere, 0, cosine, STEPS);
        SightLine.Scattered[] single = new SightLine.Scattered[AZIMUTHS];
        Vector3d[] multiple = new Vector3d[AZIMUTHS];
        for (int node = 0; node < AZIMUTHS; node++) {
            double towardsSun = cosine * sunCosine + sine * sunSine * (2.0 * node / (AZIMUTHS - 1) - 1);
            single[node] = line.scatter(sunlight, sunCosine, towardsSun);
            multiple[node] = line.scatter(skylight, sunCosine, towardsSun).sum();
        }
        Vector3d sum = new Vector3d();
        Vector3d radiance = new Vector3d();
        for (int x = 0; x < WIDTH; x++) {
            double towardsSun = cosine * sunCosine + sine * sunSine * azimuthCosines[x];
            double place = (azimuthCosines[x] + 1) / 2 * (AZIMUTHS - 1);
            int first = Math.min((int) place, AZIMUTHS - 2);
            radiance.zero();
            for (int node = first; node <= first + 1; node++) {
                double weight = SOLAR_IRRADIANCE * (1 - Math.abs(place - node));
                Spectra.addScaled(radiance, single[node].rayleigh(), weight * Atmosphere.rayleighPhase(towardsSun));
                Spectra.addScaled(radiance, single[node].mie(), weight * Atmosphere.miePhase(towardsSun));
                Spectra.addScaled(radiance, multiple[node], weight);
            }
            store(radiance, x, y, pixels);
            sum.add(radiance);
        }
        return sum.mul(cosine * sine * (Math.PI / HEIGHT) * (2 * Math.PI / WIDTH));
    }

    /** The air in front of the ground has the horizon's colour. Further down it takes the mean, or the sun's glow would draw a streak. */
    private void paintGroundRow(int y, Vector3dc ground, Vector3d[] horizon, float[] pixels) {
        double downwards = -StrictMath.cos(zenithAngle(y));
        Vector3d through = Spectra.transmittance(atmosphere.at(0).extinction(), VIEW_HEIGHT / downwards);
        Vector3d hidden = new Vector3d(1).sub(through);
        double glow = StrictMath.exp(-downwards / GLOW_RADIANS);
        Vector3d mean = new Vector3d();
        for (Vector3d column : horizon) {
            Spectra.addScaled(mean, column, (1 - glow) / WIDTH);
        }
        Vector3d radiance = new Vector3d();
        for (int x = 0; x < WIDTH; x++) {
            Spectra.addScaled(radiance.set(mean), horizon[x], glow).mul(hidden);
            store(Spectra.addProduct(radiance, ground, through), x, y, pixels);
        }
    }

    private static Vector3d load(int x, int y, float[] pixels) {
        int pixel = Image.CHANNELS * (y * WIDTH + x);
        return new Vector3d(pixels[pixel], pixels[pixel + 1], pixels[pixel + 2]);
    }

    private static double zenithAngle(int y) {
        return Math.PI * (y + 0.5) / HEIGHT;
    }

    private static void store(Vector3dc radiance, int x, int y, float[] pixels) {
        for (int channel = 0; channel < Image.CHANNELS; channel++) {
            pixels[Image.CHANNELS * (y * WIDTH + x) + channel] = (float) radiance.get(channel);
        }
    }
}
