package org.niftrace.core.scene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.joml.Vector3dc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;

class SkyTest {
    private static final double SOLAR_IRRADIANCE = 4;

    @ParameterizedTest
    @CsvSource({"0, 0, 0, 1", "90, 0, 1, 0", "200, 70, -1, 0", "-360, 180, 0, -1"})
    void theSunStandsAtItsAzimuthPlusTheRotation(double azimuth, double rotation, double x, double z) {
        Light.Directional sun = Environment.of(Sky.of(60, azimuth, 1))
                .withRotation(rotation)
                .sun()
                .orElseThrow();

        assertThat(sun.direction().distance(-x / 2, -Math.sqrt(0.75), -z / 2)).isLessThan(1e-9);
        assertThat(sun.angle()).isEqualTo(0.53);
    }

    @Test
    void theMapGlowsWhereTheSunStands() {
        Sky sky = Sky.of(30, 130, 3);
        Image map = sky.image();
        Vector3dc light = Environment.of(sky).sun().orElseThrow().direction();

        int brightest = IntStream.range(0, map.width())
                .boxed()
                .max(Comparator.comparingDouble(x -> map.get(x, map.height() / 3, 0)))
                .orElseThrow();

        assertThat((brightest + 0.5) / map.width())
                .isCloseTo(0.5 + Math.atan2(-light.z(), -light.x()) / (2 * Math.PI), within(0.003));
    }

    /** Straight up, green light meets optical depths of 0.105 from air, 0.0255 from ozone and 0.0495 a unit of haze. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1, 10})
    void sunlightFollowsBeersLawAndTheColour(double haze) {
        Rgb light = Environment.of(Sky.of(90, 0, haze))
                .withColor(new Rgb(0, 3, 1))
                .sun()
                .orElseThrow()
                .irradiance();

        assertThat(light.red()).isZero();
        assertThat((double) light.green())
                .isCloseTo(3 * SOLAR_IRRADIANCE * Math.exp(-0.1305 - 0.0495 * haze), withinPercentage(1));
    }

    /** Thin air sends half of what it scatters to the ground, whether that came from the sun or from the ground. */
    @Test
    void pureAirKeepsItsEnergy() {
        double scattered = 1 - Math.exp(-0.0632);
        double fromGround = 0.22 * 2 * scattered * 0.9;

        assertThat(skylight(Sky.of(90, 0, 0), 0))
                .isCloseTo(SOLAR_IRRADIANCE * (scattered + fromGround) / 2, withinPercentage(10));
    }

    @Test
    void aClearDayIsBlueAndShowsAFloorInAboutItsOwnColour() {
        Sky sky = Sky.of(60, 0, 1);
        double direct = Environment.of(sky).sun().orElseThrow().irradiance().green() * Math.sqrt(0.75);

        assertThat((direct + skylight(sky, 1)) / Math.PI).isBetween(0.9, 1.15);
        assertThat(skylight(sky, 1) / direct).isBetween(0.1, 0.2);
        assertThat(skylight(sky, 2)).isGreaterThan(1.8 * skylight(sky, 0));
    }

    @Test
    void theSunReddensAndSetsAndTheSkyThenFades() {
        Rgb low = Environment.of(Sky.of(2, 0, 1)).sun().orElseThrow().irradiance();
        assertThat(low.red()).isGreaterThan(2 * low.green()).isGreaterThan(20 * low.blue());
        assertThat(Environment.of(Sky.of(-0.3, 0, 1)).sun()).isEmpty();

        double before = Double.POSITIVE_INFINITY;
        for (double elevation : new double[] {5, 0, -3, -6, -12, -90}) {
            Sky sky = Sky.of(elevation, 0, 1);
            assertThat(skylight(sky, 2)).isLessThan(before / 2).isNotNegative();
            before = skylight(sky, 2);
        }
        assertThat(before).isZero();
    }

    @Test
    void refusesValuesOutOfRangeAndAnotherImage() {
        assertThatThrownBy(() -> Sky.of(91, 0, 1)).hasMessageContaining("elevation");
        assertThatThrownBy(() -> Sky.of(0, Double.NaN, 1)).hasMessageContaining("azimuth");
        assertThatThrownBy(() -> Sky.of(0, 0, -1)).hasMessageContaining("haze");
        assertThatThrownBy(() -> new Environment(Rgb.WHITE, null, 0, Sky.of(0, 0, 1)))
                .hasMessageContaining("image");
    }

    /** The map's irradiance on a floor. */
    private static double skylight(Sky sky, int channel) {
        Image map = sky.image();
        double sum = 0;
        for (int y = 0; y < map.height() / 2; y++) {
            double zenith = Math.PI * (y + 0.5) / map.height();
            for (int x = 0; x < map.width(); x++) {
                sum += map.get(x, y, channel) * Math.sin(zenith) * Math.cos(zenith);
            }
        }
        return sum * 2 * Math.PI * Math.PI / map.width() / map.height();
    }
}
