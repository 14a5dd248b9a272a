// SPDX-License-Identifier: GPL-2.0-or-later
/* Fills a section's struct from its settings, by the rows of its spec. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/parse.h"
#include "config/reader.h"

#define TIMER_MAX MINUTES(24 * 60)

struct timer_key {
	char name[48];
	struct timer_spec spec;
	usec_t *field;
	bool strict;
};

const struct setting *section_setting(const struct section *section, const char *key)
{
	for (size_t i = 0; key && i < section->setting_count; i++)
		if (!strcmp(section->settings[i].key, key))
			return &section->settings[i];
	return NULL;
}

static void complain(struct config_reader *reader, enum log_level level, struct section *section,
		     const struct setting *setting, const char *text)
{
	reader_fault(reader, level, setting ? setting->line : section->line, "[%s%s%s]%s%s: %s",
		     section_specs[section->kind]->name, *section->name ? " " : "", section->name,
		     setting ? " " : "", setting ? setting->key : "", text);
	section->faulty |= level == LEVEL_ERROR;
}

void config_error(struct config_reader *reader, struct section *section, const char *key,
		  const char *format, ...)
{
	struct error error;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(error.text, sizeof(error.text), format, arguments);
	va_end(arguments);
	complain(reader, LEVEL_ERROR, section, section_setting(section, key), error.text);
}

void config_warning(struct config_reader *reader, struct section *section, const char *key,
		    const char *format, ...)
{
	struct error error;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(error.text, sizeof(error.text), format, arguments);
	va_end(arguments);
	complain(reader, LEVEL_WARNING, section, section_setting(section, key), error.text);
}

/* The section's nth timer, counting through all its sets; false after the last. */
static bool nth_timer(struct section *section, size_t n, struct timer_key *key)
{
	const struct section_spec *spec = section_specs[section->kind];

	for (size_t i = 0; i < ARRAY_SIZE(spec->timers); i++) {
		const struct timer_keys *set = &spec->timers[i];

		if (set->applies && !set->applies(section))
			continue;
		if (n >= set->count) {
			n -= set->count;
			continue;
		}
		key->spec = set->spec(n);
		key->strict = set->strict;
		key->field = (usec_t *)((char *)section + set->offset) + n;
		snprintf(key->name, sizeof(key->name), "%s%s", set->prefix ? set->prefix : "",
			 key->spec.name);
		return true;
	}
	return false;
}

/* Carriers do agree on values outside the Recommendations' ranges, so most are only warned of. */
static bool read_timer(struct config_reader *reader, struct section *section,
		       const struct timer_key *key, const struct setting *setting,
		       struct error *error)
{
	bool outside;

	if (!parse_duration(setting->value, 0, key->field, error))
		return false;
	outside = *key->field < key->spec.min || *key->field > key->spec.max;
	if (outside && (key->strict || *key->field < MILLISECONDS(1) || *key->field > TIMER_MAX))
		return refuse(error, "expected a time from %s to %s, found %s",
			      DURATION(key->spec.min), DURATION(key->spec.max), setting->value);
	if (outside)
		config_warning(reader, section, setting->key,
			       "%s is outside the recommended %s to %s", setting->value,
			       DURATION(key->spec.min), DURATION(key->spec.max));
	return true;
}

static bool unknown_key(const struct section *section, const char *name, struct error *error)
{
	const struct section_spec *spec = section_specs[section->kind];
	char list[400] = "";

	for (const struct key_spec *key = spec->keys; key->name; key++) {
		const size_t used = strlen(list);

		if (words_alike(name, key->name) && (name[0] != 't' || strlen(name) > 3))
			return refuse(error, "no such key; did you mean \"%s\"?", key->name);
		snprintf(list + used, sizeof(list) - used, "%s%s", used ? ", " : "", key->name);
	}
	return refuse(error, "no such key; a %s section has %s%s", spec->name, list,
		      spec->timers[0].count ? " and its protocol's timers" : "");
}

static const struct key_spec *find_key(const struct section *section, const char *name)
{
	for (const struct key_spec *key = section_specs[section->kind]->keys; key->name; key++)
		if (!strcmp(key->name, name))
			return key;
	return NULL;
}

static bool read_setting(struct config_reader *reader, struct section *section,
			 const struct setting *setting, struct error *error)
{
	const struct setting *first = section_setting(section, setting->key);
	const struct key_spec *key = find_key(section, setting->key);
	struct timer_key timer;

	if (first != setting && !(key && key->repeats))
		return refuse(error, "set on line %u already: remove one", first->line);
	if (key && !*setting->value)
		return refuse(error, "expected %s, found nothing", key->meaning);
	if (key)
		return key->read(reader->config, key, setting->value, (char *)section + key->offset,
				 error);
	for (size_t n = 0; nth_timer(section, n, &timer); n++)
		if (!strcmp(timer.name, setting->key))
			return read_timer(reader, section, &timer, setting, error);
	return unknown_key(section, setting->key, error);
}

/* A key that looks misspelt has had its error, and is not reported as missing too. */
static bool attempted(const struct section *section, const struct key_spec *key)
{
	for (size_t i = 0; i < section->setting_count; i++)
		if (!find_key(section, section->settings[i].key) &&
		    words_alike(section->settings[i].key, key->name))
			return true;
	return false;
}

void read_section(struct config_reader *reader, struct section *section)
{
	const struct section_spec *spec = section_specs[section->kind];
	struct timer_key timer;
	struct error error;

	for (size_t n = 0; nth_timer(section, n, &timer); n++)
		*timer.field = timer.spec.standard;
	for (size_t i = 0; i < section->setting_count; i++) {
		error.text[0] = '\0';
		if (read_setting(reader, section, &section->settings[i], &error))
			continue;
		section->faulty = true;
		if (error.text[0])
			complain(reader, LEVEL_ERROR, section, &section->settings[i], error.text);
	}
	for (const struct key_spec *key = spec->keys; key->name; key++) {
		if (section_setting(section, key->name))
			continue;
		if (key->required && attempted(section, key))
			section->faulty = true;
		else if (key->required)
			config_error(reader, section, NULL, "add \"%s = ...\": %s", key->name,
				     key->meaning);
		else if (key->preset)
			key->read(reader->config, key, key->preset, (char *)section + key->offset,
				  &error);
	}
	if (!section->faulty && spec->check)
		spec->check(reader, reader->config, section);
}
