// Shows the OpenAPI document. Without a validator, Swagger UI asks no other host for anything.
const place = document.getElementById("reference");
SwaggerUIBundle({ domNode: place, url: place.dataset.schema, validatorUrl: null, deepLinking: true });
