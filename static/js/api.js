const domNode = document.getElementById("api");
// Without `validatorUrl: null`, Swagger UI sends the description's address to a service on the internet.
SwaggerUIBundle({ domNode, url: domNode.dataset.schema, deepLinking: true, validatorUrl: null, defaultModelsExpandDepth: 0 });
