type Variables = Record<string, string | undefined>;

const SERVICE_SETTINGS = ['OLLAMA_HOST', 'REDIS_URL'];
const THIS_MACHINE = /^(?:\w+:\/\/)?(?:[^/]*@)?(?:(?:localhost|127(?:\.\d+){3}|0\.0\.0\.0|\[::1?\])(?:[:/]|$)|:\d+$)/i;

/**
 * Under Docker Compose, BUNDLED_OLLAMA_HOST and BUNDLED_REDIS_URL name the containers beside the bot. They stand in for
 * an empty address, and for a loopback one: that was written for the host, and in a container leads nowhere.
 */
export function withBundledServices(environment: Variables): Variables {
  const replaced = SERVICE_SETTINGS.flatMap((name) => {
    const [given, bundled] = [environment[name], environment[`BUNDLED_${name}`]];
    if (!bundled || (given && !THIS_MACHINE.test(given))) return [];
    if (given) console.error(`${name} names the bot's own container, so ${bundled} is used in its place.`);
    return [[name, bundled] as const];
  });
  return { ...environment, ...Object.fromEntries(replaced) };
}
